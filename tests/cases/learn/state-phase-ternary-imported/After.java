package app;

import com.tern.render.RenderJob;
import com.tern.render.Phase;

class Client {
    String preview(RenderJob job, String placeholder) {
        StringBuilder html = new StringBuilder("<img src='");
        String url = job.phase() == Phase.FINISHED ? job.outputUrl() : placeholder;
        html.append(url).append("'>");
        return html.toString();
    }
}
