import java.util.*;

class Library {
    //@ ensures \result <==> (\exists int k; 0 <= k < list.size(); list.get(k) == 0);
    static boolean hasZero(List<Integer> list) {
        Iterator<Integer> it = list.iterator();
        while (it.hasNext()) if (it.next() == 0) return true;
        return false;
    }

    //@ ensures \result.length() == s.length();
    //@ ensures (\forall int k; 0 <= k < s.length(); \result.charAt(k) == s.charAt(s.length() - 1 - k));
    static String reversed(String s) {
        StringBuilder b = new StringBuilder();
        for (int i = s.length() - 1; i >= 0; i--) b.append(s.charAt(i));
        return b.toString();
    }

    //@ ensures 0 <= \result <= s.length();
    static int spaces(String s) {
        int n = 0;
        for (char c : s.toCharArray()) if (c == ' ') n++;
        return n;
    }

    //@ ensures (\forall int k; 0 <= k < \result.size(); \result.get(k) % 2 == 0) && \result.size() <= list.size();
    static List<Integer> evens(List<Integer> list) {
        List<Integer> out = new ArrayList<>();
        for (Integer x : list) if (x % 2 == 0) out.add(x);
        return out;
    }

    //@ ensures stack.isEmpty();
    static void drain(Deque<Integer> stack) { while (!stack.isEmpty()) stack.pop(); }

    //@ ensures \result <==> s.equals(t);
    static boolean same(String s, String t) {
        if (s.length() != t.length()) return false;
        for (int i = 0; i < s.length(); i++) if (s.charAt(i) != t.charAt(i)) return false;
        return true;
    }
}
