package corp.markup;

public class SvgReader extends MarkupReader {
}
