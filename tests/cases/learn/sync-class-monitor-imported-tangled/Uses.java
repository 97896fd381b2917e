package app;

import org.geonative.Projector;
import java.util.*;
import java.util.stream.*;

class Uses {
    private static final Object NATIVE_LOCK = Projector.class;

    double badPlain(double lat, double lon) {
        return Projector.project(lat, lon)[0];
    }

    List<double[]> badParallel(List<double[]> track) {
        return track.parallelStream().map(p -> Projector.project(p[0], p[1])).collect(Collectors.toList());
    }

    double[] badFreshMonitor(double lat, double lon) {
        Object mine = new Object();
        synchronized (mine) {
            return Projector.project(lat, lon);
        }
    }

    double badSecondOutside(double lat, double west, double east) {
        double[] from;
        synchronized (Projector.class) {
            from = Projector.project(lat, west);
        }
        double[] to = Projector.project(lat, east);
        return to[0] - from[0];
    }

    double[] okReturnInside(double lat, double lon) {
        synchronized (Projector.class) {
            return Projector.project(lat, lon);
        }
    }

    void okAroundLoop(double[][] track) {
        synchronized (Projector.class) {
            for (int i = 0; i < track.length; i++) {
                track[i] = Projector.project(track[i][0], track[i][1]);
            }
        }
    }

    List<double[]> okInsideLambda(List<double[]> track) {
        return track.parallelStream().map(p -> {
            synchronized (Projector.class) {
                return Projector.project(p[0], p[1]);
            }
        }).collect(Collectors.toList());
    }

    double[] okSameMonitorByConstant(double lat, double lon) {
        synchronized (NATIVE_LOCK) {
            return Projector.project(lat, lon);
        }
    }

    double okLockingHelper(double lat, double west, double east) {
        return project(lat, east)[0] - project(lat, west)[0];
    }

    double[] okTryInside(double lat, double lon) {
        synchronized (org.geonative.Projector.class) {
            try {
                return Projector.project(lat, lon);
            } catch (IllegalArgumentException e) {
                return new double[2];
            }
        }
    }

    private static double[] project(double lat, double lon) {
        synchronized (Projector.class) {
            return Projector.project(lat, lon);
        }
    }
}
