<additional>
    <busStop id="A-B" lane="A-B_0" startPos="50" endPos="70"/>
    <busStop id="C-D" lane="C-D_0" startPos="50" endPos="70"/>
    <busStop id="E-east" lane="E-east_0" startPos="50" endPos="70"/>
    <busStop id="E-D" lane="E-D_0" startPos="50" endPos="70"/>
    <busStop id="C-B" lane="C-B_0" startPos="50" endPos="70"/>
    <busStop id="A-west" lane="A-west_0" startPos="50" endPos="70"/>
</additional>
