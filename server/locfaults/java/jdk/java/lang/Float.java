final class Float {
    float value;

    private Float() {}

    static Float valueOf(float a) {
        Float box = new Float();
        box.value = a;
        return box;
    }

    float floatValue() { return value; }
}
