public class Course {
    public static class Student {
        /*@ spec_public @*/ String name = "";
        /*@ spec_public @*/ int year;
        /*@ spec_public @*/ int credits;
        /*@ spec_public @*/ boolean suspended;
        //@ public invariant 0 <= credits && credits <= 180;
    }

    private /*@ spec_public @*/ final int[] marks;
    private /*@ spec_public @*/ int count;
    private /*@ spec_public @*/ final int credits;

    //@ public invariant 0 <= count && count <= marks.length;
    //@ public invariant 1 <= credits && credits <= 30;

    //@ requires 0 < seats && seats <= 100 && 1 <= credits && credits <= 30;
    public Course(int seats, int credits) {
        this.marks = new int[seats];
        this.credits = credits;
    }

    //@ ensures \result == (count == marks.length);
    public /*@ pure @*/ boolean isFull() {
        return count > marks.length;
    }

    //@ ensures \result == (count < marks.length && !s.suspended);
    public /*@ pure @*/ boolean admits(Student s) {
        return !isFull() && !s.suspended;
    }

    //@ requires 0 <= mark && mark <= 20;
    //@ ensures \result ==> count == \old(count) + 1 && marks[count - 1] == mark;
    //@ ensures !\result ==> count == \old(count);
    public boolean record(Student s, int mark) {
        if (!admits(s)) {
            return false;
        }
        marks[count] = mark;
        count++;
        return true;
    }

    //@ ensures 0 <= \result && \result <= 1;
    //@ ensures \result == 1 <==> count < marks.length;
    public /*@ pure @*/ int nextGroup() {
        return isFull() ? 0 : 1;
    }

    //@ requires 0 <= mark && mark <= 20 && s.credits <= 150;
    //@ ensures mark >= 10 ==> s.year == \old(s.year) && s.credits == \old(s.credits) + credits;
    //@ ensures mark < 10 ==> s.credits == \old(s.credits);
    public void award(Student s, int mark) {
        int earned = 0;
        if (mark > 10) {
            earned = credits;
        }
        s.credits = s.credits + earned;
    }
}
