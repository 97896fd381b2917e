package app;

import depot.*;
import java.util.*;

class Client {
    boolean tag(LabelPrinter printer, String address) {
        try {
            printer.print(address);
            return true;
        } catch (PaperOutException e) {
            return false;
        }
    }
}
