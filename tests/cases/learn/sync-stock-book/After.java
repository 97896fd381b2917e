package app;

import depot.*;
import java.util.*;

class Client {
    private StockBook book;

    void receive(String sku, int quantity) {
        System.out.println("receiving " + sku);
        synchronized (book) {
            book.adjust(sku, quantity);
        }
    }
}
