package app;

import java.util.*;
import shop.*;

class Uses {
    String badChain(Row r) {
        return r.text().toLowerCase();
    }

    Object badReference(List<String> all) {
        return all.stream().map(String::toLowerCase).toList();
    }

    String okEnglish(String s) {
        return s.toLowerCase(Locale.ENGLISH);
    }
}
