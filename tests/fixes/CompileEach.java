import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** Runs javac once for each line of a file of tab-separated arguments, all in one JVM, and prints each exit status. */
public class CompileEach {
    public static void main(String[] arguments) throws Exception {
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            var javac = ToolProvider.getSystemJavaCompiler();
            System.out.println(javac.run(null, OutputStream.nullOutputStream(), System.err, line.split("\t")));
        }
    }
}
