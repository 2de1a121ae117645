package dev.prone.cli;

import picocli.CommandLine.Command;

@Command(name = "example")
final class ExampleCommand {}
