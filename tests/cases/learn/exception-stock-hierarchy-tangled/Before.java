package app;

import corp.stock.*;
import java.util.*;

class Client {
    List<String> checkOut(Warehouse wh, Map<String, Integer> cart) {
        List<String> ids = new ArrayList<>();
        for (String sku : cart.keySet()) {
            ids.add(wh.reserve(sku, cart.get(sku)));
        }
        return ids;
    }
}
