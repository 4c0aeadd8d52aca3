#!/usr/bin/env bash
# Runs a command on the host 10.77.0.1 of a network with the further hosts 10.77.0.2 and 10.77.0.3,
# and then prints the bytes that each of those has sent. Start it under 'unshare --net --mount --uts',
# so that the network is private and vanishes with it.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

[[ $(ip -o link | wc -l) -eq $(ip -o link | grep -c 'state DOWN') ]] || {
  echo "this network is in use; see the comment in $0" >&2
  exit 2
}
mount -t tmpfs none /run
hostname 10.77.0.1
ip link set lo up
ip link add switch type bridge
ip address add 10.77.0.1/24 dev switch
ip link set switch up
for host in 2 3; do
  ip netns add "10.77.0.$host"
  ip link add "port$host" type veth peer name eth0 netns "10.77.0.$host"
  ip link set "port$host" master switch up
  ip -n "10.77.0.$host" address add "10.77.0.$host/24" dev eth0
  ip -n "10.77.0.$host" link set eth0 up
  ip -n "10.77.0.$host" link set lo up
done

COCHAIN_SSH=$(dirname "$0")/enter_host.sh
export COCHAIN_SSH OMPI_MCA_btl=self,vader,tcp OMPI_MCA_oob_tcp_if_include=10.77.0.0/24
# Over TCP, Debian's MPICH hangs in MPI_Finalize, so its ranks use the memory that the hosts share.
export UCX_TLS=self,sm HYDRA_IFACE=switch
status=0
"$@" || status=$?
for host in 2 3; do
  echo "sent $(ip netns exec "10.77.0.$host" cat /sys/class/net/eth0/statistics/tx_bytes)"
done
exit "$status"
