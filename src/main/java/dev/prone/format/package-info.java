/** Records, configuration and state, to and from bytes. */
@NullMarked
package dev.prone.format;

import org.jspecify.annotations.NullMarked;
