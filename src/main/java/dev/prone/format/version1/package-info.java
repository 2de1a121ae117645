/**
 * Input records as release 0.1.0 read them, for the journals of format version 1, which hold them
 * raw. Start from {@link dev.prone.format.version1.Version1Records}.
 *
 * <p>This is part of the stored format: never change what it reads, and share no code with the
 * parser in {@code format}. It checks nothing, since only records that parsed were journalled.
 */
@NullMarked
package dev.prone.format.version1;

import org.jspecify.annotations.NullMarked;
