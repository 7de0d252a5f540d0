/**
 * KeY's `\locset`, as an array of these that never changes. One that was never set is null, and empty.
 * Each stands for a range of one object's places: cells by their indexes, and fields by their numbers.
 */
class JmlLocations {
    Object holder;
    long low, high;

    JmlLocations(Object holder, long low, long high) {
        this.holder = holder;
        this.low = low;
        this.high = high;
    }

    static boolean isSubset(Object[] s, Object[] t) {
        if (s == null || s == t) return true;
        for (Object each : s) if (!covers(t, (JmlLocations) each)) return false;
        return true;
    }

    static boolean equal(Object[] s, Object[] t) { return isSubset(s, t) && isSubset(t, s); }

    static boolean covers(Object[] s, JmlLocations range) {
        if (range.low > range.high || includes(s, range.holder, range.low, range.high)) return true;
        if (range.low == range.high || !includes(s, range.holder, range.low, range.low)) return false;
        // Several ranges cover it if another goes on wherever one ends inside it.
        for (Object each : s) {
            JmlLocations part = (JmlLocations) each;
            boolean endsInside = part.holder == range.holder && range.low <= part.high && part.high < range.high;
            if (endsInside && !includes(s, range.holder, part.high + 1, part.high + 1)) return false;
        }
        return true;
    }

    /** Whether a single range has all these places. */
    private static boolean includes(Object[] s, Object holder, long low, long high) {
        if (s == null) return false;
        for (Object each : s) {
            JmlLocations range = (JmlLocations) each;
            if (range.holder == holder & range.low <= low & high <= range.high) return true;
        }
        return false;
    }

    static boolean areDisjoint(Object[] s, Object[] t) {
        if (s == null || t == null) return true;
        for (Object one : s) for (Object other : t) if (meet((JmlLocations) one, (JmlLocations) other)) return false;
        return true;
    }

    private static boolean meet(JmlLocations a, JmlLocations b) {
        return a.holder == b.holder & a.low <= a.high & b.low <= b.high & a.low <= b.high & b.low <= a.high;
    }

    static Object[] intersect(Object[] s, Object[] t) { return subtract(s, subtract(s, t)); }

    static Object[] subtract(Object[] s, Object[] t) {
        if (s == null || t == null) return s;
        for (Object each : t) s = without(s, (JmlLocations) each);
        return s;
    }

    private static Object[] without(Object[] s, JmlLocations gap) {
        Object[] kept = JmlValues.empty();
        for (Object each : s) {
            JmlLocations range = (JmlLocations) each;
            if (!meet(range, gap)) {
                kept = JmlValues.append(kept, range);
                continue;
            }
            if (range.low < gap.low) {
                kept = JmlValues.append(kept, new JmlLocations(gap.holder, range.low, gap.low - 1));
            }
            if (gap.high < range.high) {
                kept = JmlValues.append(kept, new JmlLocations(gap.holder, gap.high + 1, range.high));
            }
        }
        return kept;
    }

    static Object[] allFieldsOf(Object[] objects) {
        Object[] s = new Object[JmlValues.length(objects)];
        for (int i = 0; i < s.length; i++) s[i] = new JmlLocations(objects[i], 0, Integer.MAX_VALUE);
        return s;
    }
}
