class Age {
    static boolean isAdult(int years) {
        return years > 18;
    }
}
