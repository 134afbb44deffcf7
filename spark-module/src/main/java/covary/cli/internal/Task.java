package covary.cli.internal;

import java.io.PrintWriter;
import java.util.List;

/** A command of the command line. */
interface Task {
    void run(List<String> arguments, Sparks sparks, PrintWriter out);
}
