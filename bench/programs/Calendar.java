public class Calendar {
    //@ requires 1600 <= year && year <= 2400 && 1 <= month && month <= 12;
    //@ old boolean leap = year % 400 == 0 || (year % 4 == 0 && year % 100 != 0);
    //@ ensures month == 2 ==> \result == (leap ? 29 : 28);
    //@ ensures month == 4 || month == 6 || month == 9 || month == 11 ==> \result == 30;
    //@ ensures month == 1 || month == 3 || month == 5 || month == 7 || month == 8 || month == 10 || month == 12 ==> \result == 31;
    static int daysIn(int year, int month) {
        boolean century = year % 100 == 0;
        boolean leap = century ? year % 400 == 0 : year % 4 == 0; // BROKEN boolean leap = (year / 100 + year) % 4 == 0;
        int days = 31;
        if (month == 2) {
            days = leap ? 29 : 28;
        } else if (month < 8 ? month % 2 == 0 : month % 2 == 1) { // BROKEN } else if (month % 2 == 0) {
            days = 30;
        }
        return days;
    }
}
