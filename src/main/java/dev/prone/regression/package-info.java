/** The moments of Ψ(X)K ≈ Φ(Y), its solvers, and its singular modes. */
@NullMarked
package dev.prone.regression;

import org.jspecify.annotations.NullMarked;
