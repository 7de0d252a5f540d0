package judge;

import java.util.*;
import java.util.function.Supplier;

/**
 * Calls like those of the tests. To stay in the program's domain, each place keeps what all the tests have in common
 * there: the sign of a number, the alphabet of a string, the least length of a sequence and its order.
 */
final class Mutations implements Supplier<FixJudge.Call> {
    private final Random random = new Random(0);
    private final List<FixJudge.Call> calls;
    private final int seeds;
    private final Map<String, List<Object>> seen = new HashMap<>();

    Mutations(List<FixJudge.Call> tests) {
        calls = new ArrayList<>(tests);
        seeds = tests.size();
        for (FixJudge.Call call : tests) {
            copied(call, new Copier(null) {
                @Override
                protected Object copy(Object value, String path) {
                    if (value != null) seen.computeIfAbsent(path, any -> new ArrayList<>()).add(value);
                    return super.copy(value, path);
                }
            });
        }
    }

    @Override
    public FixJudge.Call get() {
        FixJudge.Call seed = calls.get(random.nextInt(random.nextBoolean() ? seeds : calls.size()));
        double rate = pick(List.of(0.1, 0.3, 0.7));
        FixJudge.Call call = copied(seed, new Copier(null) {
            @Override
            protected Object copy(Object value, String path) {
                boolean changes = value != null && seen.containsKey(path) && random.nextDouble() < rate;
                return super.copy(changes ? changed(value, seen.get(path)) : value, path);
            }

            @Override
            protected List<Object> parts(Object value, String path) {
                List<Object> parts = Values.parts(value);
                boolean changes = !Values.isUsers(value) && seen.containsKey(path) && random.nextDouble() < 2 * rate;
                return changes ? rearranged(parts, seen.get(path).stream().map(Values::parts).toList()) : parts;
            }
        });
        for (int i = 0; i < call.arguments().length; i++) keepOrder(call.arguments()[i], seen.get(call.method() + i));
        calls.add(call);
        return call;
    }

    private static FixJudge.Call copied(FixJudge.Call call, Copier copier) {
        Object[] arguments = call.arguments().clone();
        for (int i = 0; i < arguments.length; i++) arguments[i] = copier.copy(arguments[i], call.method() + i);
        return new FixJudge.Call(call.method(), arguments);
    }

    private Object changed(Object value, List<Object> all) {
        List<Object> alike = all.stream().filter(each -> each.getClass() == value.getClass()).toList();
        if (alike.isEmpty() || Values.parts(value) != null) return value;
        if (value instanceof Boolean || value instanceof Character || random.nextInt(4) == 0) return pick(alike);
        if (value instanceof String text) {
            List<List<Object>> texts = alike.stream().map(each -> characters((String) each)).toList();
            List<Object> characters = rearranged(characters(text), texts);
            return String.join("", characters.stream().map(String::valueOf).toList());
        }
        if (!(value instanceof Number number)) return value;
        double least = alike.stream().mapToDouble(each -> ((Number) each).doubleValue()).min().orElseThrow();
        double old = number.doubleValue(), step = value instanceof Double || value instanceof Float ? 0.25 : 1;
        double moved = random.nextBoolean() ? old + step * (random.nextInt(9) - 4) : old * 2 * random.nextDouble();
        double floor = least < 0 ? Double.NEGATIVE_INFINITY : least == 0 ? 0 : Math.min(least, 1);
        moved = Math.max(floor, step < 1 ? Math.round(moved * 100) / 100.0 : moved);
        if (value instanceof Integer) return (int) moved;
        if (value instanceof Long) return (long) moved;
        if (value instanceof Float) return (float) moved;
        return value instanceof Double ? (Object) moved : value;
    }

    private static List<Object> characters(String text) {
        return new ArrayList<>(text.chars().mapToObj(each -> (char) each).toList());
    }

    /** Drops, repeats, swaps or borrows parts. If all the tests have one length there, so does the result. */
    private List<Object> rearranged(List<Object> parts, List<List<Object>> all) {
        List<List<Object>> others = all.stream().filter(Objects::nonNull).toList();
        IntSummaryStatistics sizes = others.stream().mapToInt(List::size).summaryStatistics();
        boolean isFixed = others.size() > 2 && sizes.getMin() == sizes.getMax();
        for (int steps = 1 + random.nextInt(3); steps > 0 && !others.isEmpty(); steps--) {
            List<Object> source = random.nextBoolean() ? parts : pick(others);
            int at = random.nextInt(parts.size() + 1), kind = random.nextInt(isFixed ? 2 : 4);
            if (kind == 3 && parts.size() < 2 * sizes.getMax() && !source.isEmpty()) parts.add(at, pick(source));
            else if (at == parts.size()) continue;
            else if (kind == 0) Collections.swap(parts, at, random.nextInt(parts.size()));
            else if (kind == 1 && !source.isEmpty()) parts.set(at, pick(source));
            else if (kind == 2 && parts.size() > Math.min(1, sizes.getMin())) parts.remove(at);
        }
        return parts;
    }

    @SuppressWarnings("unchecked")
    private static void keepOrder(Object value, List<Object> all) {
        if (all == null || !all.stream().allMatch(Mutations::isSorted)) return;
        if (value instanceof int[] numbers) Arrays.sort(numbers);
        else if (value instanceof List<?> list && list.stream().allMatch(Integer.class::isInstance)) {
            Collections.sort((List<Integer>) list);
        }
    }

    private static boolean isSorted(Object value) {
        List<Object> parts = Values.parts(value);
        return parts != null
                && parts.stream().allMatch(Integer.class::isInstance)
                && parts.equals(parts.stream().sorted().toList());
    }

    private <T> T pick(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }
}
