package covary.spark.internal.io;

import covary.result.internal.Words;

/** A file that is written under another name and then moved into place, so that it is never seen in part. */
public record WholeFile(Storage storage, String path, boolean overwrite) {
    public void check() {
        Words.require(
                Storage.attempt("write " + path, () -> !storage.isFolder(path)),
                () -> path + " is a folder. Give the name of a file.");
        Words.require(
                overwrite || !Storage.attempt("write " + path, () -> storage.exists(path)),
                () -> path + " exists. Choose another path, or add --overwrite.");
    }

    public void write(String text) {
        Storage.attempt("write " + path, () -> {
            storage.replace(path, staging -> {
                storage.write(staging, text);
                check();
            });
            return true;
        });
    }
}
