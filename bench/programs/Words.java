public class Words {
    //@ requires text.length <= 5;
    //@ ensures \result == (\num_of int i; 0 <= i && i < text.length; text[i] != ' ' && (i == 0 || text[i - 1] == ' '));
    static int count(char[] text) {
        int words = 0;
        boolean inside = false;
        for (int i = 0; i < text.length; i++) {
            boolean letter = text[i] != ' ';
            if (letter && !inside) { // BROKEN if (i == 0 || !letter) {
                words++;
            }
            inside = letter;
        }
        return words;
    }

    //@ requires 'a' <= letter && letter <= 'z' && 0 <= key && key <= 100;
    //@ ensures 'a' <= \result && \result <= 'z' && (letter + key - \result) % 26 == 0;
    static char shifted(char letter, int key) {
        int place = letter - 'a';
        int moved = (place + key) % 26; // BROKEN int moved = place % 26 + key % 26;
        char result = (char) ('a' + moved);
        return result;
    }
}
