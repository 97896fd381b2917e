package app;

import io.lumen.context.Tenancy;
import java.util.*;

class Client {
    int runForTenant(String t, List<Runnable> l) {
        int done = 0;
        Tenancy.bind(t);
        for (int i = 0; i < l.size(); i++) {
            l.get(i).run();
            done++;
        }
        return done;
    }
}
