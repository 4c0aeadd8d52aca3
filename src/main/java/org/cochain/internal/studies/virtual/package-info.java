/** The study of auxiliary spaces for virtual elements. */
package org.cochain.internal.studies.virtual;
