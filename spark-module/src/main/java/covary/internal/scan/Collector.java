package covary.internal.scan;

import covary.internal.arrays.Vec;
import covary.internal.batches.Batch;
import covary.internal.kernel.Accumulator;
import covary.internal.kernel.CrossProducts;
import covary.internal.roles.Roles;
import covary.internal.subjects.Combinations;
import covary.internal.subjects.SubjectReader;
import covary.internal.sums.CellPattern;
import covary.internal.sums.Replicates;
import covary.internal.sums.Sums;
import covary.moments.Layout;
import covary.moments.Limits;
import covary.moments.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sorts subjects by cell, pattern and replicate, or counts them as dropped, and makes their {@link Moments}. It serves one layout. */
final class Collector {
    private static final int NONE = -1;

    private final SubjectReader reader;
    private final Batch batch;
    private final Layout layout;
    private final Roles roles;
    private final boolean keepsIncomplete;
    private final int tasks;
    private final Accumulator accumulator;
    private final Combinations combinations;
    private final Units units;
    private final List<List<String>> cells = new ArrayList<>();
    private final List<Slot> slots = new ArrayList<>();
    private final Set<BitSet> patterns = new HashSet<>();
    private final List<Slot> incompleteSlots = new ArrayList<>();
    private final Gaps gaps;
    private final Dropped dropped;

    /** For each cell, the slot of its complete subjects, if it has any yet. */
    private @Nullable Slot[] completeSlots = new Slot[0];

    private int[] groupOf = new int[0];

    /** One cell and pattern, with the accumulator's group for each replicate. */
    private static final class Slot {
        final CellPattern key;
        int[] groups = new int[0];

        Slot(CellPattern key) {
            this.key = key;
        }

        int group(int unit) {
            return unit >= 0 && unit < groups.length ? groups[unit] : NONE;
        }
    }

    /** {@code tasks} may share this JVM's heap. {@code position} is a number for the first subject, from which the others count on. */
    Collector(SubjectReader reader, CrossProducts kernel, int tasks, long position) {
        this.reader = reader;
        this.tasks = tasks;
        batch = reader.batch();
        layout = reader.layout();
        roles = batch.columns().roles();
        keepsIncomplete = roles.keepsIncomplete();
        accumulator = new Accumulator(layout.width(), kernel);
        combinations = new Combinations(roles, 0, layout.between().size(), (unused, row) -> openCell(row));
        units = new Units(roles, position);
        dropped = new Dropped(roles, layout);
        gaps = new Gaps(layout.width());
        if (!Replicates.fit(1, layout.width())) {
            units.giveUp();
        }
    }

    Layout layout() {
        return layout;
    }

    /** Adds the reader's batch. A complete subject of a known cell costs two lookups, and its values are never visited singly. */
    void addBatch() {
        int size = batch.size();
        int[] cellOf = combinations.of(batch);
        int[] unitOf = units.of(batch);
        double[] weights = batch.isWeighted() ? batch.weights() : null;
        groupOf = groupOf.length < size ? new int[2 * size] : groupOf;
        for (int r = assignUsual(cellOf, unitOf, weights); r < size; r++) {
            if (groupOf[r] == NONE) {
                groupOf[r] = groupOfUnusual(r, cellOf[r], unitOf[r], weights == null ? 1 : weights[r]);
            }
        }
        accumulator.add(batch.numbers(), weights, groupOf, size);
    }

    /** Returns the first row that is left without a group. This loop calls nothing rare, so the JIT compiles it early and once. */
    private int assignUsual(int[] cellOf, int[] unitOf, double @Nullable [] weights) {
        int firstLeft = batch.size();
        for (int r = batch.size() - 1; r >= 0; r--) {
            Slot slot = cellOf[r] == NONE ? null : completeSlots[cellOf[r]];
            boolean isUsual = reader.hasEveryValue(r) && (weights == null || weights[r] > 0);
            groupOf[r] = slot != null && isUsual ? slot.group(unitOf[r]) : NONE;
            firstLeft = groupOf[r] == NONE ? r : firstLeft;
        }
        return firstLeft;
    }

    private int openCell(int row) {
        List<String> cell = batch.labels(row, 0, layout.between().size());
        if (cell.contains("")) {
            return NONE;
        }
        if (cells.size() == completeSlots.length) {
            completeSlots = Arrays.copyOf(completeSlots, 2 * cells.size() + 1);
        }
        cells.add(cell);
        return cells.size() - 1;
    }

    private int groupOfUnusual(int row, int cell, int unit, double weight) {
        if (weight == 0) {
            return NONE;
        }
        boolean placed = cell != NONE && unit != Units.NONE && weight > 0;
        if (placed && reader.hasEveryValue(row)) {
            Slot slot = completeSlots[cell];
            slot = slot == null ? open(CellPattern.complete(cells.get(cell))) : slot;
            completeSlots[cell] = slot;
            return group(slot, unit, row);
        }
        gaps.takeFrom(batch.numbers(), row);
        boolean hasSomeResponses = gaps.first() >= layout.covariates().size()
                && gaps.count() < layout.responses().size();
        if (placed && keepsIncomplete && hasSomeResponses) {
            return group(slotOfIncomplete(cell), unit, row);
        }
        dropped.add(batch, row, gaps.missing(), weight);
        return NONE;
    }

    /** A missing value is carried as a constant zero, which {@link #finish} selects away. */
    private Slot slotOfIncomplete(int cell) {
        int number = gaps.numberIn(cell);
        if (number == incompleteSlots.size()) {
            patterns.add(gaps.missing());
            Limits.checkPatterns(patterns.size());
            incompleteSlots.add(open(new CellPattern(cells.get(cell), gaps.missing())));
        }
        return incompleteSlots.get(number);
    }

    private Slot open(CellPattern key) {
        slots.add(new Slot(key));
        Limits.checkCells(slots.size(), layout);
        Limits.checkHeap(slots.size(), layout, tasks);
        if (!Replicates.fit(slots.size(), layout.width())) {
            units.giveUp();
        }
        return slots.get(slots.size() - 1);
    }

    private int group(Slot slot, int unit, int row) {
        int known = slot.groups.length;
        if (unit >= known) {
            slot.groups = Arrays.copyOf(slot.groups, 2 * unit + 1);
            Arrays.fill(slot.groups, known, slot.groups.length, NONE);
        }
        if (slot.groups[unit] == NONE) {
            slot.groups[unit] = accumulator.open(Vec.of(layout.width(), j -> batch.numbers()[j][row]));
            if (roles.sampling().isDesign()) {
                Limits.checkReplicates(slot.groups[unit] + 1, layout);
            }
        }
        return slot.groups[unit];
    }

    Moments finish(long leftOut) {
        List<Sums> sums = accumulator.finish();
        Map<CellPattern, Sums> all = new LinkedHashMap<>();
        Map<Integer, Map<CellPattern, Sums>> byUnit = new HashMap<>();
        for (Slot slot : slots) {
            int[] observed = slot.key.observed(layout.width());
            for (int unit = 0; unit < slot.groups.length; unit++) {
                if (slot.groups[unit] != NONE) {
                    Sums part = sums.get(slot.groups[unit]).select(observed);
                    all.merge(slot.key, part, Sums::plus);
                    byUnit.computeIfAbsent(unit, unused -> new LinkedHashMap<>())
                            .put(slot.key, part);
                }
            }
        }
        return new Moments(layout, all, dropped.losses(leftOut), keepsIncomplete, true, units.replicates(byUnit));
    }
}
