package app;

import io.lumen.context.Tenancy;
import java.util.*;

class Client {
    int runForTenant(String tenant, List<Runnable> steps) {
        int done = 0;
        long started = System.nanoTime();
        Tenancy.bind(tenant);
        try {
            for (Runnable step : steps) {
                step.run();
                done++;
            }
        } finally {
            Tenancy.unbind();
        }
        System.out.println(tenant + " took " + (System.nanoTime() - started) + " ns");
        return done;
    }
}
