package dev.prone.cli;

import picocli.CommandLine.Command;

@Command(name = "predict")
final class PredictCommand {}
