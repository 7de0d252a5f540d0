package judge;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Arrays of numbers within a range: any, small, at its ends, beside the programs' literals, or beside each other. */
final class RangeInputs implements Supplier<FixJudge.Call> {
    private final Random random = new Random(0);
    private final String method;
    private final int length, low, high;
    private final List<Integer> landmarks;

    /** The numbers are the length, the two ends of the range, and the literals. */
    RangeInputs(String method, List<Integer> numbers) {
        this.method = method;
        length = numbers.get(0);
        low = numbers.get(1);
        high = numbers.get(2);
        landmarks = numbers.subList(1, numbers.size());
    }

    @Override
    public FixJudge.Call get() {
        int[] cells = new int[length];
        int style = random.nextInt(6), reach = 2 << random.nextInt(6), simplest = Math.max(low, Math.min(0, high));
        for (int i = 0; i < length; i++) {
            long value = switch (style < 2 ? style : random.nextInt(i == 0 ? 4 : 5)) {
                case 0 -> random.nextLong(low, high + 1L);
                case 1 -> simplest + random.nextInt(low < 0 ? -reach : 0, reach + 1);
                case 2 -> landmarks.get(random.nextInt(landmarks.size())) + random.nextInt(-1, 2);
                case 3 -> simplest + (long) Math.pow(high + 1.0 - simplest, random.nextDouble()) - 1;
                default -> cells[random.nextInt(i)] + random.nextInt(-1, 2);
            };
            cells[i] = (int) Math.max(low, Math.min(high, value));
        }
        return new FixJudge.Call(method, new Object[] {cells});
    }
}
