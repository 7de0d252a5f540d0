import static java.util.stream.Collectors.*;

import java.io.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;

/** Lambdas, method references and the inference around them. */
class Functions {
    record Item(String name, int weight, List<String> tags) {}

    interface Risky<R, E extends Throwable> { R get() throws E; }

    static <R, E extends Throwable> R attempt(Risky<R, E> risky) throws E { return risky.get(); }

    static String read() throws IOException { return ""; }

    static int pick(IntSupplier s) { return 0; }
    static long pick(Supplier<Integer> s) { return 0; }
    static char run(Runnable r) { return 0; }
    static byte run(Callable<?> c) { return 0; }

    void collectors(List<Item> items, Map<String, ? extends Number> sizes) {
        var byName = items.stream().collect(toMap(Item::name, Function.identity(), (a, b) -> a, TreeMap::new));
        var totals = items.stream().collect(groupingBy(i -> i.weight() / 10, summingInt(Item::weight)));
        Map<Boolean, Set<String>> split = items.stream().collect(partitioningBy(i -> i.weight() > 3, mapping(Item::name, toSet())));
        var frozen = items.stream().flatMap(i -> i.tags().stream()).collect(collectingAndThen(toList(), Collections::unmodifiableList));
        var counts = items.stream().map(Item::name).collect(groupingBy(Function.identity(), LinkedHashMap::new, counting()));
        var turned = sizes.entrySet().stream().collect(toMap(Map.Entry::getValue, Map.Entry::getKey));
        var best = totals.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey).orElse(-1);
        String[] names = items.stream().map(Item::name).sorted(Comparator.reverseOrder()).toArray(String[]::new);
        Deque<Integer> queue = IntStream.range(0, 3).boxed().collect(toCollection(ArrayDeque::new));
        int sum = items.stream().reduce(0, (n, i) -> n + i.weight(), Integer::sum);
        var kinds = items.stream().map(Object::getClass).distinct().count();
    }

    void comparators(List<Item> items, List<int[]> pairs) {
        items.sort(Comparator.comparing(Item::name).thenComparingInt(Item::weight).reversed());
        items.sort(Comparator.comparing((Item i) -> i.tags().size(), Comparator.nullsFirst(Comparator.naturalOrder())));
        var heap = new PriorityQueue<int[]>((a, b) -> a[0] - b[0]);
        PriorityQueue<Map.Entry<String, Integer>> entries = new PriorityQueue<>(Comparator.comparingInt(e -> -e.getValue()));
        Collections.sort(pairs, Comparator.<int[]>comparingInt(p -> p[1]).thenComparing(p -> p[0]));
    }

    void exceptions() throws Exception {
        var quiet = attempt(() -> 1);
        var loud = attempt(() -> read());
        var named = attempt(Functions::read);
        var caught = attempt(() -> { try { return read(); } catch (IOException e) { return null; } });
        var mixed = attempt(() -> { if (quiet > 0) throw new TimeoutException(); return read(); });
        Optional.of(1).orElseThrow(IllegalStateException::new);
    }

    void overloads(Map<String, List<Integer>> map, boolean flag) {
        var primitive = pick(() -> 1) + pick(() -> Integer.valueOf(1));
        var effect = run(() -> { map.clear(); }) + run(() -> map.size()) + run(() -> { throw new Error(); });
        map.computeIfAbsent("k", k -> new ArrayList<>()).add(1);
        map.forEach((k, v) -> v.removeIf(n -> n > k.length()));
        Function<Integer, Function<Integer, Long>> curried = a -> b -> (long) a + b;
        Supplier<Supplier<List<String>>> twice = () -> ArrayList::new;
        Predicate<String> test = flag ? String::isEmpty : s -> s.isBlank();
        Object both = (Runnable & Serializable) () -> {};
        var later = CompletableFuture.supplyAsync(() -> "s").thenApply(String::length).thenCompose(CompletableFuture::completedFuture);
    }
}
