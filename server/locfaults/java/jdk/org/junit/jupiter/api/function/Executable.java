public interface Executable {
    void execute() throws Throwable;
}
