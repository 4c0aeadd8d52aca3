/** The study of multigrid, BPX and Hiptmair-Xu on graded meshes. */
package org.cochain.internal.studies.multilevel;
