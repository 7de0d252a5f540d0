/** An input has no observers and has not changed, and a verdict that depends on that says so. */
class Observable {
    /** Null while there is none. */
    Object[] observers;
    boolean changed;

    Observable() {}

    protected void setChanged() { setState(observers, true); }
    protected void clearChanged() { setState(observers, false); }
    int countObservers() { return all().length; }
    void deleteObservers() { setState(null, changed); }
    void notifyObservers() { notifyObservers(null); }

    boolean hasChanged() {
        readState();
        return changed;
    }

    void addObserver(Observer observer) {
        boolean isNew = Cells.indexOf(all(), Objects.requireNonNull(observer)) < 0;
        if (isNew) setState(Cells.with(all(), 0, observer), changed);
    }

    void deleteObserver(Observer observer) {
        int at = Cells.indexOf(all(), observer);
        if (at >= 0) setState(Cells.without(all(), at), changed);
    }

    /** The one that was added last comes first. */
    void notifyObservers(Object argument) {
        Object[] told = all();
        if (!changed) return;
        clearChanged();
        for (Object each : told) ((Observer) each).update(this, argument);
    }

    private Object[] all() {
        readState();
        return observers == null ? Cells.none() : observers;
    }

    private native void setState(Object[] observers, boolean changed);
    private static native void readState();
}
