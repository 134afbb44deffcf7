package covary.result.internal;

import covary.CovaryException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The pieces from which messages, notes and findings are made. */
public final class Words {
    private static final int LISTED = 12;

    private Words() {}

    /** Names of columns and terms, each in backticks. */
    public static String names(Collection<String> names) {
        return list(names.stream().map(name -> "`" + name + "`").toList());
    }

    /** Values from the data, each in quotes. */
    public static String values(Collection<String> values) {
        return list(values.stream().map(Words::quote).toList());
    }

    public static String quote(String value) {
        String line = value.replace("\r", "\\r").replace("\n", "\\n");
        return "\"" + (line.length() > 80 ? line.substring(0, 80) + "…" : line) + "\"";
    }

    public static String list(List<String> items) {
        return items.size() <= LISTED
                ? String.join(", ", items)
                : String.join(", ", items.subList(0, LISTED)) + " and " + count(items.size() - LISTED) + " more";
    }

    /** A cell, as in {@code `arm` = "placebo", `sex` = "m"}. */
    public static String cell(List<String> factors, List<String> levels) {
        return IntStream.range(0, factors.size())
                .mapToObj(f -> "`" + factors.get(f) + "` = " + quote(levels.get(f)))
                .collect(Collectors.joining(", "));
    }

    public static String count(double count) {
        return String.format(Locale.ROOT, count == Math.rint(count) ? "%,.0f" : "%,.2f", count);
    }

    public static String count(double count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    /** A number to three significant digits. */
    public static String number(double value) {
        return Math.abs(value) >= 1000 ? count(Math.rint(value)) : String.format(Locale.ROOT, "%.3g", value);
    }

    public static String p(double p) {
        return p < 0.001 ? "p < 0.001" : String.format(Locale.ROOT, "p = %.3f", p);
    }

    /** An enum constant as users type it. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static <E extends Enum<E>> E choice(Class<E> type, String label) {
        List<String> labels =
                Arrays.stream(type.getEnumConstants()).map(Words::label).toList();
        int index = labels.indexOf(label.toLowerCase(Locale.ROOT).replace('_', '-'));
        require(
                index >= 0,
                () -> quote(label) + " is not a choice here. Use one of " + String.join(", ", labels) + ".");
        return type.getEnumConstants()[index];
    }

    /** 1, 2, … {@code count}. */
    public static List<Integer> ordinals(int count) {
        return IntStream.rangeClosed(1, count).boxed().toList();
    }

    public static <T> List<T> select(List<T> items, int[] indices) {
        return Arrays.stream(indices).mapToObj(items::get).toList();
    }

    public static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    /** The position of a name, or a refusal that lists the known names, the most alike first. */
    public static int indexOf(List<String> known, String name, String kind, String place) {
        int index = known.indexOf(name);
        if (index >= 0) {
            return index;
        }
        List<String> nearest = known.size() <= LISTED
                ? known
                : known.stream()
                        .sorted(Comparator.comparingInt(other -> -sharedEnds(name, other)))
                        .toList();
        throw new CovaryException("There is no " + kind + " `" + name + "` in " + place
                + (known.isEmpty() ? ", which has none." : ". Choose from " + names(nearest) + "."));
    }

    private static int sharedEnds(String a, String b) {
        int shortest = Math.min(a.length(), b.length());
        int start = 0;
        while (start < shortest && a.regionMatches(true, start, b, start, 1)) {
            start++;
        }
        int end = 0;
        while (start + end < shortest && a.regionMatches(true, a.length() - 1 - end, b, b.length() - 1 - end, 1)) {
            end++;
        }
        return start + end;
    }

    /** Refuses with the message unless the condition holds. */
    public static void require(boolean condition, Supplier<String> message) {
        if (!condition) {
            throw new CovaryException(message.get());
        }
    }

    public static void requireDistinct(List<String> names, String place) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            require(seen.add(name), () -> "`" + name + "` appears twice in " + place + ". Name it once.");
        }
    }

    /** Checks a level or a share, and returns it. */
    public static double requireShare(double value, String name) {
        require(value > 0 && value < 1, () -> "The " + name + " is " + value + ". Give a number between 0 and 1.");
        return value;
    }

    /** Checks a count, and returns it. */
    public static int requireAtLeast(int least, int value, String name) {
        require(value >= least, () -> "The " + name + " is " + value + ". Give " + least + " or more.");
        return value;
    }
}
