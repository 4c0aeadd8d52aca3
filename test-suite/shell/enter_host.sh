#!/usr/bin/env bash
# Stands in for ssh within on_three_hosts.sh: a command runs on a host with its own network and name,
# in another folder and with a fresh environment.
set -euo pipefail
while [[ $1 == -* ]]; do shift; done
host=$1
shift
cd /
exec ip netns exec "$host" unshare --uts env -i "PATH=$PATH" "HOME=$HOME" \
  sh -c "hostname $host && $*"
