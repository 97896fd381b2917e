package shop;

public class Screen {
    protected void onHide() {
    }

    protected void onShow(String reason) {
    }
}
