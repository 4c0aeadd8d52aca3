/** What the studies of the papers share: meshes, known fields, trials and findings. */
package org.cochain.internal.studies.support;
