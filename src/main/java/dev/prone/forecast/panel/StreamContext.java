package dev.prone.forecast.panel;

import dev.prone.forecast.Settings;

/** What a new member is given of its stream. */
record StreamContext(Settings settings, SharedFits shared) {}
