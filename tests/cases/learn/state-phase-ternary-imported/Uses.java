package app;

import com.tern.render.RenderJob;
import com.tern.render.Phase;
import java.util.*;
import java.util.stream.*;

class Uses {
    private RenderJob latest;

    String badField() {
        return "Download: " + latest.outputUrl();
    }

    String badOtherPhase(RenderJob render) {
        if (render.phase() == Phase.RUNNING) {
            return render.outputUrl();
        }
        return "";
    }

    void badNotEqual(List<RenderJob> renders, List<String> links) {
        for (RenderJob r : renders) {
            if (r.phase() != Phase.FINISHED) {
                links.add(r.outputUrl());
            }
        }
    }

    String badOtherJob(RenderJob draft, RenderJob master) {
        boolean done = draft.phase() == Phase.FINISHED;
        return done ? master.outputUrl() : null;
    }

    String okEarlyThrow(RenderJob render) {
        if (render.phase() != Phase.FINISHED) {
            throw new IllegalStateException("still rendering");
        }
        return render.outputUrl();
    }

    String okSwitchStatement(RenderJob render) {
        switch (render.phase()) {
            case FINISHED:
                return render.outputUrl();
            case RUNNING:
                return "spinner.gif";
            default:
                return "blank.png";
        }
    }

    String okSwitchExpression() {
        return switch (latest.phase()) {
            case FINISHED -> latest.outputUrl();
            default -> "blank.png";
        };
    }

    void okPhaseInLocal(RenderJob render, List<String> links) {
        Phase now = render.phase();
        if (Phase.FINISHED == now) {
            links.add(render.outputUrl());
        }
    }

    String okEquals(RenderJob render) {
        if (Phase.FINISHED.equals(render.phase())) {
            return render.outputUrl();
        }
        return null;
    }

    List<String> okStream(List<RenderJob> renders) {
        return renders.stream()
                .filter(r -> r.phase() == Phase.FINISHED)
                .map(RenderJob::outputUrl)
                .collect(Collectors.toList());
    }
}
