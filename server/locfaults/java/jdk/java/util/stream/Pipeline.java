/**
 * A sequential stream. Each element passes through all the stages before the next is computed, so the user's lambdas run
 * in the JVM's order, and only where they run there.
 */
final class Pipeline<T> implements Stream<T> {
    final Source<T> source;
    /** Null unless the number of elements is known without computing them. */
    final LongSupplier size;
    /** Whether it is known to be in natural order. */
    boolean isSorted;
    /** What runs even if no element is wanted, since a sort takes all its elements first. Null if nothing does. */
    Runnable gather;
    boolean isUsed;

    Pipeline(Source<T> source, LongSupplier size) {
        this.source = source;
        this.size = size;
    }

    static <T> Pipeline<T> over(Collection<T> elements) {
        Source<T> source = sink -> {
            int before = elements.size();
            Iterator<T> rest = elements.iterator();
            while (rest.hasNext()) {
                boolean wantsMore = sink.accept(rest.next());
                if (elements.size() != before) changeOfSource();
                if (!wantsMore) return false;
            }
            return true;
        };
        return new Pipeline<T>(source, () -> elements.size());
    }

    static <T> Pipeline<T> indexed(int length, IntFunction<T> element) {
        Source<T> source = sink -> {
            for (int i = 0; i < length; i++) if (!sink.accept(element.apply(i))) return false;
            return true;
        };
        return new Pipeline<T>(source, () -> length);
    }

    static <T> Pipeline<T> iterated(T seed, Predicate<? super T> goesOn, UnaryOperator<T> next) {
        Source<T> source = sink -> {
            for (T each = seed; goesOn.test(each); each = next.apply(each)) if (!sink.accept(each)) return false;
            return true;
        };
        return new Pipeline<T>(source, null);
    }

    static <T> Pipeline<T> generated(Supplier<? extends T> next) {
        Source<T> source = sink -> {
            while (true) if (!sink.accept(next.get())) return false;
        };
        return new Pipeline<T>(source, null);
    }

    static <T> Pipeline<T> joined(Pipeline<T> first, Pipeline<T> second) {
        first.use();
        second.use();
        LongSupplier size = () -> first.size.getAsLong() + second.size.getAsLong();
        Source<T> source = sink -> first.source.run(sink) && second.source.run(sink);
        return new Pipeline<T>(source, first.size == null || second.size == null ? null : size);
    }

    static <T> Pipeline<T> of(Stream<? extends T> stream) {
        if (!(Objects.requireNonNull(stream) instanceof Pipeline)) streamOfAnotherClass();
        return (Pipeline<T>) stream;
    }

    private void use() {
        if (isUsed) throw new IllegalStateException("stream has already been operated upon or closed");
        isUsed = true;
    }

    private <R> Pipeline<R> then(Source<R> stage, LongSupplier size, boolean isSorted) {
        use();
        Pipeline<R> next = new Pipeline<R>(stage, size);
        next.isSorted = isSorted;
        next.gather = gather;
        return next;
    }

    private boolean run(Sink<T> sink) {
        use();
        return source.run(sink);
    }

    // Stages

    /** A stage that does nothing, as `boxed` does to the boxes that stand for numbers. */
    Pipeline<T> same() { return then(source, size, isSorted); }

    public Pipeline<T> filter(Predicate<? super T> test) {
        Objects.requireNonNull(test);
        return this.<T>then(sink -> source.run(each -> !test.test(each) || sink.accept(each)), null, isSorted);
    }

    public <R> Pipeline<R> map(Function<? super T, ? extends R> function) {
        Objects.requireNonNull(function);
        return this.<R>then(sink -> source.run(each -> sink.accept(function.apply(each))), size, false);
    }

    public <R> Pipeline<R> flatMap(Function<? super T, ? extends Stream<? extends R>> function) {
        Objects.requireNonNull(function);
        Source<R> stage = sink -> source.run(each -> {
            Stream<? extends R> inner = function.apply(each);
            return inner == null || Pipeline.<R>of(inner).run(sink);
        });
        return then(stage, null, false);
    }

    public Pipeline<T> peek(Consumer<? super T> action) {
        Objects.requireNonNull(action);
        Source<T> stage = sink -> source.run(each -> {
            action.accept(each);
            return sink.accept(each);
        });
        return then(stage, size, isSorted);
    }

    public Pipeline<T> limit(long most) {
        if (most < 0) throw new IllegalArgumentException();
        Source<T> stage = sink -> {
            long[] taken = {0}; // Counted upward on every way, it stays a constant for the solver.
            boolean[] wantsMore = {true};
            if (most > 0) source.run(each -> ++taken[0] < most & (wantsMore[0] = sink.accept(each)));
            else if (gather != null) gather.run();
            return wantsMore[0];
        };
        LongSupplier fewer = () -> Math.min(size.getAsLong(), most);
        return then(stage, size == null ? null : fewer, isSorted);
    }

    public Pipeline<T> skip(long count) {
        if (count < 0) throw new IllegalArgumentException();
        if (count == 0) return this;
        Source<T> stage = sink -> {
            long[] seen = {0};
            return source.run(each -> seen[0]++ < count || sink.accept(each));
        };
        LongSupplier fewer = () -> Math.max(size.getAsLong() - count, 0);
        return then(stage, size == null ? null : fewer, isSorted);
    }

    public Pipeline<T> takeWhile(Predicate<? super T> test) {
        Objects.requireNonNull(test);
        Source<T> stage = sink -> {
            boolean[] wantsMore = {true};
            source.run(each -> test.test(each) && (wantsMore[0] = sink.accept(each)));
            return wantsMore[0];
        };
        return then(stage, null, isSorted);
    }

    public Pipeline<T> dropWhile(Predicate<? super T> test) {
        Objects.requireNonNull(test);
        Source<T> stage = sink -> {
            boolean[] drops = {true};
            return source.run(each -> (drops[0] = drops[0] && test.test(each)) || sink.accept(each));
        };
        return then(stage, null, isSorted);
    }

    public Pipeline<T> distinct() {
        Source<T> stage = sink -> {
            Set<T> seen = new HashSet<T>();
            return source.run(each -> !seen.add(each) || sink.accept(each));
        };
        // In a sorted stream the JVM compares each element with the one before it, and asks for no hash code.
        Source<T> ofSorted = sink -> {
            Object[] last = {sink};
            return source.run(each -> {
                if (last[0] != sink && Objects.equals(each, last[0])) return true;
                last[0] = each;
                return sink.accept(each);
            });
        };
        return then(isSorted ? ofSorted : stage, null, isSorted);
    }

    public Pipeline<T> sorted() { return isSorted ? same() : sortedBy(null); }
    public Pipeline<T> sorted(Comparator<? super T> order) { return sortedBy(Objects.requireNonNull(order)); }

    private Pipeline<T> sortedBy(Comparator<? super T> order) {
        Source<T> stage = sink -> {
            List<T> all = sortedList(order);
            for (int i = 0; i < all.size(); i++) if (!sink.accept(all.get(i))) return false;
            return true;
        };
        Pipeline<T> next = then(stage, size, order == null);
        next.gather = () -> sortedList(order);
        return next;
    }

    private List<T> sortedList(Comparator<? super T> order) {
        List<T> all = new ArrayList<T>();
        source.run(each -> all.add(each));
        all.sort(order);
        return all;
    }

    public IntStream mapToInt(ToIntFunction<? super T> function) {
        return new IntPipeline(this.<Integer>map(function::applyAsInt));
    }

    public LongStream mapToLong(ToLongFunction<? super T> function) {
        return new LongPipeline(this.<Long>map(function::applyAsLong));
    }

    public DoubleStream mapToDouble(ToDoubleFunction<? super T> function) {
        return new DoublePipeline(this.<Double>map(function::applyAsDouble));
    }

    public IntStream flatMapToInt(Function<? super T, ? extends IntStream> function) {
        Objects.requireNonNull(function);
        return new IntPipeline(this.<Integer>flatMap(each -> IntPipeline.boxesOf(function.apply(each))));
    }

    // Results

    public void forEach(Consumer<? super T> action) {
        Objects.requireNonNull(action);
        run(each -> {
            action.accept(each);
            return true;
        });
    }

    public void forEachOrdered(Consumer<? super T> action) { forEach(action); }

    public boolean allMatch(Predicate<? super T> test) {
        Objects.requireNonNull(test);
        return run(each -> test.test(each));
    }

    public boolean noneMatch(Predicate<? super T> test) {
        Objects.requireNonNull(test);
        return run(each -> !test.test(each));
    }

    public boolean anyMatch(Predicate<? super T> test) { return !noneMatch(test); }

    public Optional<T> findFirst() {
        Object[] first = {null};
        boolean isEmpty = run(each -> {
            first[0] = each;
            return false;
        });
        return isEmpty ? Optional.<T>empty() : Optional.<T>of((T) first[0]);
    }

    public Optional<T> findAny() { return findFirst(); }

    public long count() {
        if (size != null) {
            use();
            return size.getAsLong();
        }
        long[] count = {0};
        forEach(each -> count[0]++);
        return count[0];
    }

    <U> U fold(U start, BiFunction<U, ? super T, U> step) {
        Objects.requireNonNull(step);
        Object[] total = {start};
        forEach(each -> total[0] = step.apply((U) total[0], each));
        return (U) total[0];
    }

    public T reduce(T start, BinaryOperator<T> step) { return fold(start, step); }

    public <U> U reduce(U start, BiFunction<U, ? super T, U> step, BinaryOperator<U> combiner) {
        Objects.requireNonNull(combiner);
        return fold(start, step);
    }

    public Optional<T> reduce(BinaryOperator<T> step) {
        Objects.requireNonNull(step);
        Object none = new Object();
        Object total = this.<Object>fold(none, (sofar, each) -> sofar == none ? each : step.apply((T) sofar, each));
        return total == none ? Optional.<T>empty() : Optional.<T>of((T) total);
    }

    public Optional<T> min(Comparator<? super T> order) { return reduce(BinaryOperator.<T>minBy(order)); }
    public Optional<T> max(Comparator<? super T> order) { return reduce(BinaryOperator.<T>maxBy(order)); }

    public <R> R collect(Supplier<R> start, BiConsumer<R, ? super T> step, BiConsumer<R, R> combiner) {
        Objects.requireNonNull(step);
        Objects.requireNonNull(combiner);
        R container = start.get();
        forEach(each -> step.accept(container, each));
        return container;
    }

    public <R, A> R collect(Collector<? super T, A, R> collector) {
        Collecting<? super T, A, R> plan = Collecting.of(collector);
        A container = plan.start.get();
        forEach(each -> plan.step.accept(container, each));
        return plan.finish.apply(container);
    }

    List<T> gathered() {
        List<T> all = new ArrayList<T>();
        run(each -> all.add(each));
        return all;
    }

    public List<T> toList() { return Collections.<T>unmodifiableList(gathered()); }
    public Object[] toArray() { return gathered().toArray(); }

    public <A> A[] toArray(IntFunction<A[]> make) {
        List<T> all = gathered();
        A[] array = make.apply(all.size());
        if (array.length != all.size()) arrayOfAnotherLength();
        for (int i = 0; i < array.length; i++) array[i] = (A) all.get(i);
        return array;
    }

    public void close() { isUsed = true; }

    // What the JDK leaves open, and is not analyzed

    private static void changeOfSource();
    private static void streamOfAnotherClass();
    private static void arrayOfAnotherLength();
}
