/** The HTTP API and the dashboard. */
@Internal
@NullMarked
package dev.prone.web;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
