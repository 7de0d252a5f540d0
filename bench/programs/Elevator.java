public class Elevator {
    enum Move { UP, DOWN, OPEN, WAIT }

    //@ requires 0 <= floor && floor <= 30 && -1 <= call && call <= 30 && 0 <= load && load <= 2000;
    //@ old int goal = alarm ? 0 : call;
    //@ old boolean held = load > 630 && !alarm;
    //@ ensures held || goal == floor ==> \result == Move.OPEN;
    //@ ensures !held && goal == -1 ==> \result == Move.WAIT;
    //@ ensures !held && goal > floor ==> \result == Move.UP;
    //@ ensures !held && 0 <= goal && goal < floor ==> \result == Move.DOWN;
    static Move next(int floor, int call, int load, boolean alarm) {
        int goal = alarm ? 0 : call; // BROKEN int goal = Math.max(call, 0);
        boolean overloaded = load > 630;
        Move move = Move.WAIT;
        if (goal == floor || (overloaded && !alarm)) { // BROKEN if (call == floor || overloaded) {
            move = Move.OPEN;
        } else if (goal > floor) {
            move = Move.UP;
        } else if (goal >= 0) {
            move = Move.DOWN;
        }
        return move;
    }
}
