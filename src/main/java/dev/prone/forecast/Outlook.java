package dev.prone.forecast;

import dev.prone.support.Internal;

/** A prediction with its bands. */
@Internal
public record Outlook(Prediction prediction, Bands bands) {}
