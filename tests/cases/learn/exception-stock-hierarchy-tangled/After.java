package app;

import corp.stock.*;
import java.util.*;
import java.util.logging.Logger;

class Client {
    private static final Logger LOG = Logger.getLogger("app");

    List<String> checkOut(Warehouse warehouse, Map<String, Integer> cart) {
        List<String> reservations = new ArrayList<>();
        for (String sku : cart.keySet()) {
            int quantity = cart.get(sku);
            try {
                reservations.add(warehouse.reserve(sku, quantity));
            } catch (SoldOutException e) {
                LOG.warning(sku + " is sold out in " + warehouse.city());
            }
        }
        return reservations;
    }
}
