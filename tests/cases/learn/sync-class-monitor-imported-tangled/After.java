package app;

import org.geonative.Projector;
import java.util.*;
import java.util.logging.Logger;

class Client {
    private static final Logger LOG = Logger.getLogger("app");

    List<double[]> toMap(List<double[]> points) {
        List<double[]> projected = new ArrayList<>();
        for (double[] point : points) {
            double lat = point[0];
            double lon = point[1];
            double[] xy;
            synchronized (Projector.class) {
                xy = Projector.project(lat, lon);
            }
            projected.add(xy);
        }
        LOG.fine("projected " + projected.size() + " points");
        return projected;
    }
}
