<connections>
    <connection from="west" to="east"/>
    <connection from="south" to="north"/>
</connections>
