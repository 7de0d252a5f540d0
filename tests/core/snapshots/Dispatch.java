class Dispatch {
    interface Sized {
        //@ ensures \result >= 0;
        /*@ pure @*/ int size();
    }

    record Span(int size) implements Sized {
        Span { if (size < 0) throw new IllegalArgumentException(); }
    }

    static class Box<T> { T value; }

    //@ ensures \result >= 0;
    static int size(Box<Sized> box) { return box.value.size(); }
}
