/** Makes a system of another code's files or arrays. */
package org.cochain.internal.system.input;
