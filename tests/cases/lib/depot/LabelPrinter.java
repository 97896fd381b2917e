package depot;

public class LabelPrinter {
    public native void print(String label) throws PaperOutException;
    public native void feed();
}
