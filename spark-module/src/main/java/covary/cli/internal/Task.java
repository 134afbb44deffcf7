package covary.cli.internal;

import java.util.List;

/** A command of the command line. Each one is carried out as a job. */
interface Task {
    Job toJob(List<String> arguments);
}
