/** The papers' experiments, each checked against the figures that it should reach. */
@NullMarked
package org.cochain.internal.studies;

import org.jspecify.annotations.NullMarked;
