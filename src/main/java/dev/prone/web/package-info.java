/**
 * The HTTP API and the dashboard. Start from {@code WebServer}, which starts it, and {@code Api},
 * which holds the routes.
 */
@Internal
@NullMarked
package dev.prone.web;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
