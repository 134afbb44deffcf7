package covary.internal.textfiles;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import covary.CovaryException;
import covary.internal.levels.Instants;
import covary.internal.levels.Labels;
import covary.internal.words.Require;
import covary.internal.words.Words;
import java.io.Serializable;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** How a text file writes numbers and missing values. {@code missing} replaces the usual spellings unless it is empty. */
record Notation(char decimal, Set<String> missing) implements Serializable {
    private static final Set<String> MISSING_LABELS =
            Set.of("NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "<NA>", "\\N", ".");
    /** These are missing only among numbers: "none" and "-" can be levels. */
    private static final Set<String> MISSING_NUMBERS = Set.of(
            "na", "n/a", "n.a.", "#n/a", "#na", "nan", "null", "#null!", "none", "nil", "missing", "<na>", "\\n", ".",
            "-", "--", "\u2013", "\u2014", "?");

    /** Up to as many digits as a double always holds. */
    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> 10 * power).limit(16).toArray();

    private static final Pattern COMMA_NUMBER = Pattern.compile("[+\\-\u2212]?\\d*,\\d+([eE][+-]?\\d+)?");
    private static final Pattern POINT_NUMBER = Pattern.compile("[+\\-\u2212]?\\d*\\.\\d+([eE][+-]?\\d+)?");
    private static final Pattern COULD_BE_THOUSANDS = Pattern.compile("[+\\-\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");

    /** Takes the decimal mark from the numbers in the sample, and refuses where they could mean two things. */
    static char detectDecimal(List<String> fields, char delimiter) {
        List<String> numbers = fields.stream().map(Notation::withoutPercent).toList();
        List<String> commas = numbers.stream()
                .filter(number ->
                        number.indexOf(',') >= 0 && COMMA_NUMBER.matcher(number).matches())
                .toList();
        List<String> points = numbers.stream()
                .filter(number ->
                        number.indexOf('.') >= 0 && POINT_NUMBER.matcher(number).matches())
                .toList();
        long surelyCommas = commas.stream()
                .filter(COULD_BE_THOUSANDS.asMatchPredicate().negate())
                .count();
        long surelyPoints = points.stream()
                .filter(COULD_BE_THOUSANDS.asMatchPredicate().negate())
                .count();
        if (surelyCommas + surelyPoints > 0) {
            return surelyCommas > surelyPoints ? ',' : '.';
        }
        List<String> doubtful = !commas.isEmpty() || delimiter != ';' ? commas : points;
        Require.that(
                doubtful.isEmpty(),
                () -> "In " + Words.quote(doubtful.get(0))
                        + " the mark could be a decimal mark or could group thousands. If it is the decimal mark, say so with ⟦decimal⟧; if not, save the file without grouping.");
        return delimiter == ';' ? ',' : '.';
    }

    /** For ids, in which a numeric code is a value like any other. */
    Notation sparingNumbers() {
        return new Notation(
                decimal,
                missing.stream()
                        .filter(code -> Double.isNaN(Labels.number(code)))
                        .collect(Collectors.toSet()));
    }

    /** An accent is the same accent whether it is written in one character or in two. */
    @Nullable
    String label(String field) {
        if (field.isEmpty() || (missing.isEmpty() ? MISSING_LABELS : missing).contains(field)) {
            return null;
        }
        return decimal == ',' && COMMA_NUMBER.matcher(field).matches()
                ? field.replace(',', '.')
                : Normalizer.normalize(field, Normalizer.Form.NFC);
    }

    /** The value of plain digits, null if it is missing, or NaN if the field is anything else. */
    @Nullable
    Double parse(String field) {
        if (field.isEmpty() || (!missing.isEmpty() && missing.contains(field))) {
            return null;
        }
        double common = shortDecimal(field);
        return Double.isNaN(common) ? parseAnyForm(field) : (Double) common;
    }

    /** Most numbers, in one pass; or NaN. The digits and the power of ten are both exact, so their quotient is correctly rounded. */
    private double shortDecimal(String field) {
        boolean isNegative = field.charAt(0) == '-';
        long whole = 0;
        int digits = 0;
        int beforeMark = -1;
        for (int at = isNegative ? 1 : 0; at < field.length(); at++) {
            char next = field.charAt(at);
            if (next >= '0' && next <= '9') {
                whole = 10 * whole + (next - '0');
                digits++;
            } else if (next == decimal && beforeMark < 0) {
                beforeMark = digits;
            } else {
                return Double.NaN;
            }
        }
        if (digits == 0 || digits >= POWERS_OF_TEN.length) {
            return Double.NaN;
        }
        double size = whole / POWERS_OF_TEN[beforeMark < 0 ? 0 : digits - beforeMark];
        return isNegative ? -size : size;
    }

    private @Nullable Double parseAnyForm(String field) {
        String plain = field.replace('\u2212', '-');
        // Java's syntax also has hexadecimals, type suffixes, NaN and Infinity.
        char last = plain.charAt(plain.length() - 1);
        boolean numeric = (Character.isDigit(last) || last == decimal)
                && plain.indexOf(decimal == ',' ? '.' : ',') < 0
                && plain.indexOf('p') < 0
                && plain.indexOf('P') < 0;
        try {
            return numeric && !plain.equals(".")
                    ? (Double) JavaDoubleParser.parseDouble(decimal == ',' ? plain.replace(',', '.') : plain)
                    : word(field);
        } catch (NumberFormatException e) {
            return word(field);
        }
    }

    private @Nullable Double word(String field) {
        return missing.isEmpty() && MISSING_NUMBERS.contains(field.toLowerCase(Locale.ROOT))
                ? null
                : (Double) Double.NaN;
    }

    /** The same for a column that is known to be numeric, where percentages and truth values are numbers too. */
    @Nullable
    Double value(String field) {
        Double plain = parse(field);
        if (plain == null || !plain.isNaN()) {
            return plain;
        }
        return switch (field.toLowerCase(Locale.ROOT)) {
            case "true" -> (Double) 1.0;
            case "false" -> (Double) 0.0;
            default -> field.length() > 1 ? parse(withoutPercent(field)) : plain;
        };
    }

    boolean isText(String field) {
        return Objects.equals(value(field), Double.NaN);
    }

    private static String withoutPercent(String field) {
        return field.endsWith("%") ? Fields.clean(field.substring(0, field.length() - 1)) : field;
    }

    /** Half a unit in the last place that a number is written to. */
    static double rounding(String field) {
        return Math.pow(
                        10,
                        -withoutPercent(field).replaceFirst("^[^.,]*[.,]?", "").length())
                / 2;
    }

    @Nullable
    Double number(String field, String column) {
        Double value = value(field);
        if (value != null && !Double.isFinite(value)) {
            String wayOut = Instants.parse(field) >= 0
                    ? "As the ⟦time⟧, a date needs the date to count from: add ⟦since⟧."
                    : field.indexOf(decimal == ',' ? '.' : ',') >= 0
                            ? "The decimal mark is taken to be \"" + decimal
                                    + "\": set it with ⟦decimal⟧, and save numbers without grouping."
                            : "Correct it, or list it in ⟦na⟧ if it stands for a missing value.";
            throw new CovaryException("Column `" + column + "` holds " + Words.quote(field)
                    + ", which is not a finite number. " + wayOut);
        }
        return value;
    }
}
