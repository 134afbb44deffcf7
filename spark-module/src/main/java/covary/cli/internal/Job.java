package covary.cli.internal;

import java.util.ArrayList;
import covary.spark.Cohort;
import java.util.stream.Collectors;
import covary.CovaryException;
import org.apache.spark.sql.Dataset;
import covary.spark.internal.io.Destination;
import covary.spark.internal.io.Folder;
import java.util.function.Function;
import java.io.IOException;
import covary.report.Json;
import java.util.LinkedHashMap;
import java.util.List;
import covary.spark.internal.io.LocalStorage;
import java.util.Map;
import covary.spark.MomentStore;
import covary.moments.Moments;
import java.util.Objects;
import java.util.Optional;
import java.io.PrintWriter;
import covary.result.Result;
import covary.spark.internal.Roles;
import org.apache.spark.sql.Row;
import covary.spark.internal.io.Source;
import org.apache.spark.sql.SparkSession;
import covary.spark.internal.io.Storage;
import covary.spark.Summary;
import java.util.function.Supplier;
import covary.result.Table;
import covary.result.internal.TextResult;
import covary.spark.internal.io.Wanted;
import covary.result.internal.Words;

/**
 * One input, scanned once, and the analyses of it.
 *
 * @param analyses by name; a single command is a job of one analysis with an empty name
 * @param arguments what the user asked for, for the provenance
 */
record Job(InputOptions input, CohortOptions cohort, OutputOptions output, Map<String, Analysis> analyses, List<String> arguments) {
    void run(Sparks sparks, PrintWriter out) {
        Source source = input.source();
        Map<String, Function<Study, Result>> work = prepare();
        if (cohort.responses != null && !input.summary && !isLocal(MomentsCommand::looksSaved)) { roles().check(); }
        SparkSession spark = sparks.get("delta".equalsIgnoreCase(input.format) || output.outFormat == Folder.Format.DELTA || isLocal(path -> Source.isDelta(new LocalStorage(), path)));
        List<Destination> destinations = output.destinations(spark);
        destinations.forEach(Destination::check);
        analyses.values().forEach(analysis -> analysis.checkOutputs(spark, output));

        List<String> notes = new ArrayList<>();
        Map<String, Result> results = analyse(open(spark, source, notes), work);
        results.replaceAll((name, result) -> result.toBuilder().notes(notes).build());
        print(results, out);
        if (!destinations.isEmpty()) {
            Map<String, Table> tables = Provenance.tables(results, arguments, source, spark.version());
            destinations.forEach(destination -> destination.write(tables));
        }
    }

    private interface PathTest { boolean holds(String path) throws IOException; }

    private boolean isLocal(PathTest test) {
        String path = input.path;
        return path != null && Storage.attempt("read " + path, () -> test.holds(path));
    }

    Map<String, Function<Study, Result>> prepare() {
        Map<String, Function<Study, Result>> work = new LinkedHashMap<>();
        analyses.forEach((name, analysis) -> work.put(name, naming(name, analysis::prepare)));
        return work;
    }

    Roles roles() {
        Roles roles = cohort.roles();
        for (Analysis analysis : analyses.values()) { roles = analysis.adjust(roles); }
        return roles;
    }

    private Study open(SparkSession spark, Source source, List<String> notes) {
        Function<String, Dataset<Row>> loader = path -> source.withPath(path).read(spark, Wanted.of(roles())).rows();
        if (input.summary) { return of(spark, Summary.read(source.read(spark, Wanted.SUMMARY).rows()), loader); }
        MomentStore store = input.path == null || input.format != null ? null : MomentStore.at(spark, input.path);
        if (store != null && store.exists()) {
            Words.require(input.where == null, () -> "--where filters rows, which saved statistics do not hold. Choose among their factors with --between.");
            notes.add("From saved statistics (" + Words.count(store.batches().size(), "saved batch").replace("batchs", "batches")
                    + "), which cannot give what needs rows: scores and their plots, error rates other than plug-in, robust errors, or tests of normality.");
            if (!store.unfinished().isEmpty()) { notes.add("Not included, since their saving never finished: batch " + Words.values(store.unfinished()) + "."); }
            return of(spark, store.load(), loader);
        }
        roles().check();
        Source.Loaded loaded = source.read(spark, Wanted.of(roles()));
        notes.addAll(loaded.notes());
        return of(loaded.rows(), loader);
    }

    Study of(SparkSession spark, Moments existing, Function<String, Dataset<Row>> loader) { return new Study(spark, cohort.select(existing), Optional.empty(), output, loader); }

    Study of(Dataset<Row> rows, Function<String, Dataset<Row>> loader) {
        Cohort subjects = new Cohort(rows, roles());
        return new Study(rows.sparkSession(), subjects.moments(), Optional.of(subjects), output, loader);
    }

    Map<String, Result> analyse(Study study, Map<String, Function<Study, Result>> work) {
        Map<String, Result> results = new LinkedHashMap<>();
        analyses.forEach((name, analysis) -> results.put(name, naming(name, () -> {
            Moments moments = name.isEmpty() ? study.moments() : analysis.cohort.select(study.moments());
            if (analysis.cohort.covariates == null) {
                // A covariate that was scanned for another analysis's sake is not this one's.
                List<String> kept = !analysis.usesCovariates() ? List.of() : study.cohort().isEmpty() ? moments.layout().covariates() : analysis.adjust(cohort.roles()).covariates();
                moments = moments.covariates(kept.toArray(String[]::new));
            }
            return Objects.requireNonNull(work.get(name)).apply(study.with(moments));
        })));
        return results;
    }

    private static <T> T naming(String name, Supplier<T> work) {
        try {
            return work.get();
        } catch (CovaryException e) {
            throw name.isEmpty() ? e : new CovaryException("In the analysis `" + name + "`: " + e.getMessage(), e);
        }
    }

    private void print(Map<String, Result> results, PrintWriter out) {
        if (output.json) {
            if (results.containsKey("")) { Json.write(results.get(""), out); } else { Json.write(results, out); }
            out.println();
            return;
        }
        List<String> show = Names.split(output.show);
        out.print(results.entrySet().stream().map(entry -> (entry.getKey().isEmpty() ? "" : "[" + entry.getKey() + "]\n") + TextResult.format(entry.getValue(), show)).collect(Collectors.joining("\n\n")));
    }
}
