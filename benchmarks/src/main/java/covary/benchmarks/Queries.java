package covary.benchmarks;

import covary.cli.internal.Cli;
import covary.internal.arrays.Lists;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The queries that people run, beside single-machine engines: in a warm process, and as what the rows add to a new one. */
final class Queries {
    private static final Data.Shape WIDE = new Data.Shape(30_000_000, 12);
    private static final int SUBJECTS = 3_000_000;
    private static final int TINY = 1_000;

    private final Data data;
    private final Path home;

    Queries(Data data, Path home) {
        this.data = data;
        this.home = home;
    }

    /** A way to the covariance of some data, given their path: in this process, and as a command. */
    private record Way(
            String name, Function<Path, double[]> warm, Function<Path, List<String>> command, Path large, Path tiny) {}

    private Way covary(String name, String analysis, String options, Function<Boolean, Path> path) {
        Function<Path, List<String>> words =
                input -> Lists.concat(List.of(input.toString(), "--json"), List.of(options.split(" ")));
        List<String> scan = analysis.equals("mmrm")
                ? List.of("moments", "--no-replicates", "--keep-incomplete")
                : List.of("moments", "--no-replicates");
        return new Way(
                name,
                input -> means(Lists.concat(scan, words.apply(input)).stream()
                        .distinct()
                        .toList()),
                input -> Lists.concat(List.of(home.resolveSibling("covary").toString(), analysis), words.apply(input)),
                path.apply(true),
                path.apply(false));
    }

    /** Runs the command line in this JVM, so that a filter is read and counted as a user's is. */
    private double[] means(List<String> arguments) {
        StringWriter out = new StringWriter();
        if (Cli.run(
                        arguments.toArray(String[]::new),
                        needsDelta -> data.spark(),
                        new PrintWriter(out),
                        Cli.writer(System.err))
                != 0) {
            throw new IllegalStateException("Covary failed on " + arguments);
        }
        return Pattern.compile("\"value\": ?([^,}\\s]+)")
                .matcher(out.toString())
                .results()
                .mapToDouble(found -> Double.parseDouble(found.group(1)))
                .toArray();
    }

    private List<String> python() {
        return List.of(
                home.resolve("target/venv/bin/python").toString(),
                home.resolve("peers/engines.py").toString());
    }

    private Way engine(String name, String method, Peer peer, Way ours) {
        return new Way(
                name,
                input -> peer.ask(method + " " + input),
                input -> Lists.concat(python(), List.of(method, input.toString())),
                ours.large,
                ours.tiny);
    }

    void longData() {
        try (Peer peer = new Peer(python().toArray(String[]::new))) {
            longData(peer, "whole-number ids", "repeated", new Data.Visits(false, 1, 0));
            longData(peer, "text ids", "repeated", new Data.Visits(true, 1, 0));
            longData(peer, "4 measures", "repeated", new Data.Visits(false, 4, 0));
            longData(peer, "a fifth of the visits missed", "mmrm", new Data.Visits(false, 1, 0.2));
        }
    }

    private void longData(Peer peer, String title, String analysis, Data.Visits form) {
        String options = "--subject id --within visit --responses "
                + String.join(",", new Data.Shape(0, form.measures()).names());
        Way ours = covary("Covary", analysis, options, large -> data.fileForEachVisit(large ? SUBJECTS : TINY, form));
        compare("3M subjects x 12 visits, " + title, engine("DuckDB and NumPy", "duckdb", peer, ours), true, 1.5, ours);
    }

    private Way wide(String name, String type, String more) {
        return covary(
                name,
                "pca",
                "--no-replicates --responses " + String.join(",", WIDE.names()) + more,
                large -> data.typed(large ? WIDE : new Data.Shape(TINY, WIDE.width()), type));
    }

    void plain() {
        try (Peer peer = new Peer(python().toArray(String[]::new))) {
            Way ours = wide("Covary", "double", "");
            Way theirs = engine("PyArrow and NumPy", "pyarrow", peer, ours);
            compare(WIDE.label(), theirs, true, 1, ours);
            Race later = new Race(WIDE.label() + ", after 20 scans in one process");
            List.of(ours, theirs).forEach(way -> later.enter(way.name, () -> way.warm.apply(way.large)));
            later.run(13, 5);
            Race.atMost("Covary over the peer", later.median(ours.name) / later.median(theirs.name), 1);
        }
    }

    void filtered() {
        compare(
                WIDE.label(),
                wide("the plain scan", "double", ""),
                false,
                1.25,
                wide("a filter and weights", "double", " --where age>=30 --weight w"),
                wide("floats", "float", ""),
                wide("integers", "int", ""),
                wide("decimals", "decimal(12,4)", ""));
    }

    private static void compare(String title, Way base, boolean sameAnswer, double target, Way... others) {
        List<Way> ways = Lists.concat(List.of(others), List.of(base));
        Race warm = new Race(title + ", in a warm process");
        Race cold = new Race(title + ", in a new process");
        for (Way way : ways) {
            warm.enter(way.name, () -> way.warm.apply(way.large));
            cold.enter(way.name, () -> Peer.run(way.command.apply(way.large)))
                    .enter(way.name + ", tiny", () -> Peer.run(way.command.apply(way.tiny)));
        }
        warm.run(2, 5);
        if (sameAnswer) {
            warm.agree(1e-11, base.name, others[0].name);
        }
        Arrays.stream(others)
                .forEach(way -> Race.atMost(
                        way.name + " over " + base.name, warm.median(way.name) / warm.median(base.name), target));
        cold.run(0, 5);
        Arrays.stream(others)
                .forEach(way -> Race.atMost(
                        "what the rows add, " + way.name + " over " + base.name,
                        cold.added(way.name) / cold.added(base.name),
                        target));
    }

    void text() {
        Data.Shape shape = new Data.Shape(5_000_000, 12);
        Path path = data.text(shape);
        String schema =
                Arrays.stream(shape.names()).map(name -> name + " double").collect(Collectors.joining(", "));
        Race race = new Race("Delimited text, " + shape.label())
                .enter(
                        "Covary",
                        () -> means(List.of(
                                "moments",
                                path.toString(),
                                "--json",
                                "--no-replicates",
                                "--responses",
                                String.join(",", shape.names()))))
                .enter(
                        "Spark's reader, to noop",
                        () -> AgainstMllib.drain(data.spark()
                                .read()
                                .schema(schema)
                                .option("header", true)
                                .csv(path.toString())))
                .run(1, 3);
        Race.atMost("time over Spark's reader", race.median("Covary") / race.median("Spark's reader, to noop"), 1);
    }

    /** Both in the JVM that spark-submit would start: its collector, and no archive of classes. */
    void newJvm() {
        Race race = new Race("PCA of 8M x 48 in a new JVM");
        for (String who : List.of("Covary", "MLlib")) {
            for (long rows : new long[] {8_000_000, TINY}) {
                List<String> command = List.of(
                        "java",
                        "@" + home.resolveSibling("conf/jvm.options"),
                        "-Xmx4g",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Benchmarks.class.getName(),
                        "pca-" + who,
                        home.toString(),
                        data.columnsPath(new Data.Shape(rows, 48)).toString());
                race.enter(rows == TINY ? who + ", tiny" : who, () -> Peer.run(command));
            }
        }
        race.run(0, 5);
        Race.atLeast("what the rows add, MLlib over Covary", race.added("MLlib") / race.added("Covary"), 10);
    }
}
