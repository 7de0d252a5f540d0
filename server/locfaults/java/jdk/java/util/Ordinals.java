/** The constants that an `EnumSet` or an `EnumMap` holds. They are kept in any order. */
final class Ordinals {
    /** The index of the constant, or else `-1 - index` for the index at which it is to be added. */
    static int find(Object[] constants, Object wanted) {
        for (int i = 0; i < constants.length; i++) if (constants[i] == wanted) return i;
        return -1 - constants.length;
    }

    /** The indexes by rising ordinal. */
    static int[] order(Object[] constants) {
        int[] order = new int[constants.length];
        for (int i = 0; i < constants.length; i++) {
            int before = 0, ordinal = ((Enum<?>) constants[i]).ordinal();
            for (Object other : constants) if (((Enum<?>) other).ordinal() < ordinal) before++;
            order[before] = i;
        }
        return order;
    }

    static boolean areDistinct(Object[] constants) {
        for (int i = 0; i < constants.length; i++) {
            if (constants[i] == null || find(constants, constants[i]) < i) return false;
        }
        return true;
    }
}
