package app;

import corp.stock.*;
import java.util.*;
import java.util.function.*;

class Uses {
    private ColdWarehouse freezer;

    String badFinallyOnly(String sku) {
        try {
            return freezer.reserve(sku, 1);
        } finally {
            System.out.println("asked for " + sku);
        }
    }

    String badSiblingCaught(Warehouse depot, String sku) {
        try {
            return depot.reserve(sku, 2);
        } catch (UnknownSkuException e) {
            return null;
        }
    }

    String badSubclassCaught(Warehouse depot, String sku) {
        try {
            return depot.reserve(sku, 2);
        } catch (RecalledException e) {
            return null;
        }
    }

    Supplier<String> badLambdaEscapesTry(Warehouse depot, String sku) {
        try {
            return () -> depot.reserve(sku, 1);
        } catch (SoldOutException e) {
            return () -> "none";
        }
    }

    String okParentCaught(String sku) {
        try {
            return freezer.reserve(sku, 1);
        } catch (StockException e) {
            return null;
        }
    }

    String okSecondClause(Warehouse depot, String sku) {
        try {
            return depot.reserve(sku, 1);
        } catch (UnknownSkuException e) {
            return "unknown";
        } catch (SoldOutException e) {
            return "sold out";
        }
    }

    String okTriesEachDepot(List<Warehouse> depots, String sku) {
        for (Warehouse depot : depots) {
            try {
                return depot.reserve(sku, 1);
            } catch (SoldOutException | UnknownSkuException next) {
                System.out.println("not in " + depot.city());
            }
        }
        return null;
    }

    void okInsideLambda(Warehouse depot, List<String> skus, List<String> missing) {
        skus.forEach(sku -> {
            try {
                depot.reserve(sku, 1);
            } catch (SoldOutException e) {
                missing.add(sku);
            }
        });
    }

    boolean okAroundLoop(Warehouse depot, List<String> kit) {
        try {
            for (String part : kit) {
                if (!part.isEmpty()) {
                    depot.reserve(part, 1);
                }
            }
            return true;
        } catch (Exception e) {
            return false;
        }
    }

    String okOtherCall(Warehouse depot) {
        return depot.city().toUpperCase();
    }
}
