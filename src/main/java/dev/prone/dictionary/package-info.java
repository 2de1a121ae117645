/**
 * Observables: the functions that lift a state. A {@code Part} describes some, and {@code
 * Dictionaries} builds a {@code Dictionary} from parts.
 */
@NullMarked
package dev.prone.dictionary;

import org.jspecify.annotations.NullMarked;
