final class Collectors {
    static <T, C extends Collection<T>> Collector<T, ?, C> toCollection(Supplier<C> start) {
        return Collecting.<T, C>into(start, (all, each) -> all.add(each));
    }

    static <T> Collector<T, ?, List<T>> toList() { return Collectors.<T, List<T>>toCollection(() -> new ArrayList<T>()); }
    static <T> Collector<T, ?, Set<T>> toSet() { return Collectors.<T, Set<T>>toCollection(() -> new HashSet<T>()); }

    static <T> Collector<T, ?, List<T>> toUnmodifiableList() {
        return collectingAndThen(Collectors.<T>toList(), all -> List.<T>copyOf(all));
    }

    static <T> Collector<T, ?, Set<T>> toUnmodifiableSet() {
        return collectingAndThen(Collectors.<T>toSet(), all -> Set.<T>copyOf(all));
    }

    static Collector<CharSequence, ?, String> joining() { return joining(""); }
    static Collector<CharSequence, ?, String> joining(CharSequence between) { return joining(between, "", ""); }

    static Collector<CharSequence, ?, String> joining(CharSequence between, CharSequence before, CharSequence after) {
        return new Collecting<CharSequence, String[], String>(
            () -> new String[] {null, between.toString(), before.toString(), after.toString()},
            (parts, each) -> parts[0] = parts[0] == null ? String.valueOf(each) : parts[0] + parts[1] + each,
            parts -> parts[2] + (parts[0] == null ? "" : parts[0]) + parts[3]);
    }

    // Numbers

    static <T> Collector<T, ?, Long> counting() { return Collectors.<T>summingLong(each -> 1L); }

    static <T> Collector<T, ?, Integer> summingInt(ToIntFunction<? super T> term) {
        return new Collecting<T, int[], Integer>(
            () -> new int[1], (sum, each) -> sum[0] += term.applyAsInt(each), sum -> sum[0]);
    }

    static <T> Collector<T, ?, Long> summingLong(ToLongFunction<? super T> term) {
        return new Collecting<T, long[], Long>(
            () -> new long[1], (sum, each) -> sum[0] += term.applyAsLong(each), sum -> sum[0]);
    }

    static <T> Collector<T, ?, Double> summingDouble(ToDoubleFunction<? super T> term) {
        return new Collecting<T, DoubleSum, Double>(
            () -> new DoubleSum(), (sum, each) -> sum.add(term.applyAsDouble(each)), sum -> sum.total());
    }

    static <T> Collector<T, ?, IntSummaryStatistics> summarizingInt(ToIntFunction<? super T> term) {
        return Collecting.<T, IntSummaryStatistics>into(
            () -> new IntSummaryStatistics(), (summary, each) -> summary.accept(term.applyAsInt(each)));
    }

    static <T> Collector<T, ?, Double> averagingInt(ToIntFunction<? super T> term) {
        return collectingAndThen(Collectors.<T>summarizingInt(term), summary -> summary.getAverage());
    }

    static <T> Collector<T, ?, Double> averagingDouble(ToDoubleFunction<? super T> term) {
        return new Collecting<T, DoubleSum, Double>(
            () -> new DoubleSum(),
            (sum, each) -> sum.add(term.applyAsDouble(each)),
            sum -> sum.count == 0 ? 0.0 : sum.total() / sum.count);
    }

    // Reductions

    static <T> Collector<T, ?, T> reducing(T start, BinaryOperator<T> step) {
        return Collectors.<T, T>reducing(start, each -> each, step);
    }

    static <T, U> Collector<T, ?, U> reducing(U start, Function<? super T, ? extends U> term, BinaryOperator<U> step) {
        return new Collecting<T, Object[], U>(
            () -> new Object[] {start},
            (total, each) -> total[0] = step.apply((U) total[0], term.apply(each)),
            total -> (U) total[0]);
    }

    static <T> Collector<T, ?, Optional<T>> reducing(BinaryOperator<T> step) {
        Object none = new Object();
        return new Collecting<T, Object[], Optional<T>>(
            () -> new Object[] {none},
            (total, each) -> total[0] = total[0] == none ? each : step.apply((T) total[0], each),
            total -> Optional.<T>ofNullable(total[0] == none ? null : (T) total[0]));
    }

    static <T> Collector<T, ?, Optional<T>> minBy(Comparator<? super T> order) {
        return Collectors.<T>reducing(BinaryOperator.<T>minBy(order));
    }

    static <T> Collector<T, ?, Optional<T>> maxBy(Comparator<? super T> order) {
        return Collectors.<T>reducing(BinaryOperator.<T>maxBy(order));
    }

    // Collectors around others

    static <T, A, R, RR> Collector<T, A, RR> collectingAndThen(Collector<T, A, R> inner, Function<R, RR> finish) {
        Collecting<T, A, R> plan = Collecting.of(inner);
        return new Collecting<T, A, RR>(plan.start, plan.step, plan.finish.<RR>andThen(finish));
    }

    static <T, U, A, R> Collector<T, ?, R> mapping(Function<? super T, ? extends U> function, Collector<? super U, A, R> inner) {
        Collecting<? super U, A, R> plan = Collecting.of(inner);
        return new Collecting<T, A, R>(plan.start, (all, each) -> plan.step.accept(all, function.apply(each)), plan.finish);
    }

    static <T, A, R> Collector<T, ?, R> filtering(Predicate<? super T> test, Collector<? super T, A, R> inner) {
        Collecting<? super T, A, R> plan = Collecting.of(inner);
        BiConsumer<A, T> step = (all, each) -> {
            if (test.test(each)) plan.step.accept(all, each);
        };
        return new Collecting<T, A, R>(plan.start, step, plan.finish);
    }

    // Maps

    static <T, K, U> Collector<T, ?, Map<K, U>> toMap(
            Function<? super T, ? extends K> key, Function<? super T, ? extends U> value) {
        return Collecting.<T, Map<K, U>>into(() -> new HashMap<K, U>(), (map, each) -> {
            if (map.putIfAbsent(key.apply(each), Objects.<U>requireNonNull(value.apply(each))) != null) {
                throw new IllegalStateException();
            }
        });
    }

    static <T, K, U> Collector<T, ?, Map<K, U>> toMap(
            Function<? super T, ? extends K> key, Function<? super T, ? extends U> value, BinaryOperator<U> merge) {
        return Collectors.<T, K, U, Map<K, U>>toMap(key, value, merge, () -> new HashMap<K, U>());
    }

    static <T, K, U, M extends Map<K, U>> Collector<T, ?, M> toMap(
            Function<? super T, ? extends K> key, Function<? super T, ? extends U> value, BinaryOperator<U> merge,
            Supplier<M> start) {
        return Collecting.<T, M>into(start, (map, each) -> map.merge(key.apply(each), value.apply(each), merge));
    }

    static <T, K> Collector<T, ?, Map<K, List<T>>> groupingBy(Function<? super T, ? extends K> key) {
        return groupingBy(key, Collectors.<T>toList());
    }

    static <T, K, A, D> Collector<T, ?, Map<K, D>> groupingBy(
            Function<? super T, ? extends K> key, Collector<? super T, A, D> inner) {
        return Collectors.<T, K, D, A, Map<K, D>>groupingBy(key, () -> new HashMap<K, D>(), inner);
    }

    /** Until it is finished, the map holds the container of each group. */
    static <T, K, D, A, M extends Map<K, D>> Collector<T, ?, M> groupingBy(
            Function<? super T, ? extends K> key, Supplier<M> start, Collector<? super T, A, D> inner) {
        Collecting<? super T, A, D> plan = Collecting.of(inner);
        BiConsumer<M, T> step = (map, each) -> {
            K group = Objects.<K>requireNonNull(key.apply(each));
            plan.step.accept((A) map.computeIfAbsent(group, absent -> (D) plan.start.get()), each);
        };
        return new Collecting<T, M, M>(start, step, map -> {
            map.replaceAll((group, container) -> plan.finish.apply((A) container));
            return map;
        });
    }

    static <T> Collector<T, ?, Map<Boolean, List<T>>> partitioningBy(Predicate<? super T> test) {
        return partitioningBy(test, Collectors.<T>toList());
    }

    static <T, D, A> Collector<T, ?, Map<Boolean, D>> partitioningBy(
            Predicate<? super T> test, Collector<? super T, A, D> inner) {
        Collecting<? super T, A, D> plan = Collecting.of(inner);
        Function<Object[], Map<Boolean, D>> finish = parts -> {
            D accepted = plan.finish.apply((A) parts[0]);
            Map<Boolean, D> map = new LinkedHashMap<Boolean, D>();
            map.put(false, plan.finish.apply((A) parts[1]));
            map.put(true, accepted);
            return Collections.<Boolean, D>unmodifiableMap(map);
        };
        return new Collecting<T, Object[], Map<Boolean, D>>(
            () -> new Object[] {plan.start.get(), plan.start.get()},
            (parts, each) -> plan.step.accept((A) parts[test.test(each) ? 0 : 1], each),
            finish);
    }
}
