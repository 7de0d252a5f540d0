import java.math.BigInteger;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.logging.Logger;

public class Library {
    private final Logger log = Logger.getAnonymousLogger();
    private final Comparator<String> byLength = Comparator.comparingInt(String::length);

    //@ ensures \result == (a.length() <= b.length());
    boolean isNoLonger(String a, String b) {
        log.fine("comparing");
        return byLength.compare(a, b) < 0; // MENDED return byLength.compare(a, b) <= 0;
    }

    //@ requires n.signum() < 0;
    //@ ensures \result.equals(n.negate());
    static BigInteger magnitude(BigInteger n) {
        return n; // MENDED return n.abs();
    }

    //@ requires day.getYear() == 2024 && day.getMonthValue() == 2;
    //@ ensures \result == day.lengthOfMonth();
    static int days(LocalDate day, Comparator<String> unused) {
        return 28; // MENDED return 29;
    }

    //@ ensures Missing.isRound(\result) && \result > 0;
    static int partlyUnderstood() {
        return 0; // MENDED return 1;
    }
}
