package depot;

public class PaperOutException extends RuntimeException {
}
