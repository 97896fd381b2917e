package app;

import java.util.*;
import java.util.logging.Logger;

class Client {
    private static final Logger LOG = Logger.getLogger("poller");

    Thread launch(Runnable job) {
        Thread poller = new Thread(job, "poller");
        poller.setDaemon(true);
        poller.start();
        LOG.info("poller started");
        return poller;
    }
}
