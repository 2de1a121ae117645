/** Observables: the functions that lift a state. */
@NullMarked
package dev.prone.dictionary;

import org.jspecify.annotations.NullMarked;
