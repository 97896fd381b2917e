package app;

import depot.*;
import java.util.*;

class Client {
    private StockBook book;

    void receive(String sku, int n) {
        book.adjust(sku, n);
    }
}
