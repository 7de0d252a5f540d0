package zoo;

/** It has the name of a helper class in exported tests. */
class OldState {
    int[] cells;
}
