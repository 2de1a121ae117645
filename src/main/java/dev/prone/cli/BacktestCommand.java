package dev.prone.cli;

import picocli.CommandLine.Command;

@Command(name = "backtest")
final class BacktestCommand {}
