package app;

import shop.*;

class Client {
    void show(Html page, Form f) {
        page.append(Html.escape(f.field("name")));
    }
}
