package app;

import depot.*;
import java.util.*;

class Client {
    boolean tag(LabelPrinter printer, String address) {
        printer.print(address);
        return true;
    }
}
