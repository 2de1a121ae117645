package dev.prone.forecast;

import dev.prone.forecast.history.Series;
import dev.prone.support.Internal;

/**
 * What a forecaster remembers of one channel. It is a view, and holds until the next row.
 *
 * @param unit of the series, in the channel's own
 * @param interval the stream's steps in one of the series'
 * @param waited the stream's steps since the series' newest
 */
@Internal
public record ChannelHistory(Series series, double unit, int interval, long waited) {}
