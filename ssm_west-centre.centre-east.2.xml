<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T17:12:27.238994+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/network.net.xml"/>
        <route-files value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/routes-1.rou.xml"/>
        <additional-files value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/additional-1.add.xml,/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/regions.add.xml,/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/stop-lines.add.xml"/>
    </input>

    <output>
        <precision value="3"/>
        <queue-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/queues.xml"/>
        <queue-output.period value="4.800000000000001"/>
        <tripinfo-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/tripinfo.xml"/>
        <tripinfo-output.write-undeparted value="true"/>
        <collision-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/collisions.xml"/>
        <statistic-output value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/statistics.xml"/>
    </output>

    <time>
        <step-length value="0.4"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <extrapolate-departpos value="true"/>
        <collision.action value="warn"/>
        <intermodal-collision.action value="warn"/>
        <collision.check-junctions value="true"/>
        <collision.mingap-factor value="0"/>
        <tls.yellow.min-decel value="0"/>
        <emergencydecel.warning-threshold value="0.000001"/>
    </processing>

    <routing>
        <device.rerouting.adaptation-interval value="0"/>
    </routing>

    <report>
        <no-warnings value="true"/>
        <error-log value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/sumo.log"/>
        <no-step-log value="true"/>
    </report>

    <emissions>
        <device.emissions.probability value="1"/>
    </emissions>

    <random_number>
        <seed value="1"/>
    </random_number>

    <gui_only>
        <gui-settings-file value="/tmp/pytest-of-root/pytest-1/popen-gw1/test_each_device_runs_among_hu4/out/view.xml"/>
    </gui_only>

</libsumoConfiguration>
-->

<SSMLog>
    <globalMeasures ego="west-centre.centre-east.2">
        <timeSpan values="12.400 12.800 13.200 13.600 14.000 14.400 14.800 15.200 15.600 16.000 16.400 16.800 17.200 17.600 18.000 18.400 18.800 19.200 19.600 20.000 20.400 20.800 21.200 21.600 22.000 22.400 22.800 23.200 23.600 24.000 24.400 24.800 25.200 25.600 26.000 26.400 26.800 27.200 27.600 28.000 28.400 28.800 29.200 29.600"/>
        <BRSpan values="0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.000 0.065 0.466 0.478 0.186 0.050 0.188 0.171 0.829 0.951 0.111 0.000 0.681 0.839 0.000 0.000 0.710 1.041 0.000"/>
        <maxBR time="29.200" position="231.748,118.400" value="1.041"/>
        <SGAPSpan values="36.407 35.655 34.899 34.145 33.367 32.542 31.693 30.842 29.969 29.052 28.121 27.206 26.338 25.546 NA NA NA NA NA 20.206 19.213 18.350 17.552 16.754 15.902 14.943 13.953 13.043 12.272 11.643 11.097 10.608 10.109 9.575 9.161 8.898 8.612 8.257 8.053 8.049 7.940 7.652 NA NA"/>
        <minSGAP time="28.800" position="226.956,118.400" value="7.652" leader="west-centre.centre-east.1"/>
        <TGAPSpan values="2.662 2.567 2.513 2.458 2.402 2.343 2.282 2.220 2.158 2.092 2.025 1.959 1.896 1.839 NA NA NA NA NA 1.455 1.383 1.321 1.264 1.206 1.145 1.076 1.006 0.954 0.910 0.868 0.829 0.797 0.763 0.741 0.731 0.712 0.687 0.673 0.675 0.663 0.637 0.628 NA NA"/>
        <minTGAP time="28.800" position="226.956,118.400" value="0.628" leader="west-centre.centre-east.1"/>
    </globalMeasures>
</SSMLog>
