interface CharSequence {
    default boolean isEmpty() { return length() == 0; }
}
